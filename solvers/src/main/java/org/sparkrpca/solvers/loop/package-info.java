/**
 * The one loop that runs every solver: it owns the iteration limit, progress, stored matrices and
 * their lineage. It is public for the solvers' packages only, and is no part of the supported API.
 */
@NullMarked
package org.sparkrpca.solvers.loop;

import org.jspecify.annotations.NullMarked;
