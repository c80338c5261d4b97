/** A rendered clip whose true foreground is known, and a picture of its decomposition. */
@NullMarked
package org.sparkrpca.jobs.demo;

import org.jspecify.annotations.NullMarked;
