/** Scores masks against a known truth: which frames belong together, and how their pixels agree. */
@NullMarked
package org.sparkrpca.jobs.evaluate;

import org.jspecify.annotations.NullMarked;
