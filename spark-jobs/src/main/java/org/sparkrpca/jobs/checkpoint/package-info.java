/**
 * Checkpoints, from which a solve goes on after its driver has died.
 *
 * <p>A solver is a deterministic function of what its passes answer. So a checkpoint holds those
 * answers and the panels that were cached at its moment, and knows nothing of any algorithm. To
 * resume is to run the solver from its start, giving it the answers instead of running the passes.
 */
@NullMarked
package org.sparkrpca.jobs.checkpoint;

import org.jspecify.annotations.NullMarked;
