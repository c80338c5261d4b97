/** Video files, decoded and encoded by the bundled FFmpeg through any Hadoop file system. */
@NullMarked
package org.sparkrpca.jobs.io.video;

import org.jspecify.annotations.NullMarked;
