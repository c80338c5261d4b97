/** Programs that the benchmark scripts run. Each prints its figures as one line of JSON. */
@NullMarked
package org.sparkrpca.benchmarks;

import org.jspecify.annotations.NullMarked;
