/** Fitted models with what they were fitted on, and their stored form. */
@NullMarked
package org.sparkrpca.jobs.model;

import org.jspecify.annotations.NullMarked;
