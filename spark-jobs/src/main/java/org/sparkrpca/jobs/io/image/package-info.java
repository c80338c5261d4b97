/** Image files, alone, in folders and in TIFF stacks, decoded by ImageIO. */
@NullMarked
package org.sparkrpca.jobs.io.image;

import org.jspecify.annotations.NullMarked;
