/** The papers' random test problems, whose true parts are known. */
@NullMarked
package org.sparkrpca.solvers.planted;

import org.jspecify.annotations.NullMarked;
