/**
 * What video, images and arrays of frames share: choosing and scaling frames, turning them into the
 * columns of a matrix, and turning results back into pictures.
 */
@NullMarked
package org.sparkrpca.jobs.io.frames;

import org.jspecify.annotations.NullMarked;
