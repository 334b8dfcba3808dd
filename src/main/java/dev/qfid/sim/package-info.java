/** Internal. Running circuits: qfid's own state vector, Strange, and stabilizer arithmetic. */
@NullMarked
package dev.qfid.sim;

import org.jspecify.annotations.NullMarked;
