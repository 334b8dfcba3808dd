/** Internal. Pauli operators, bit-packed tableaux, uniform Clifford sampling and stabilizer arithmetic. */
@NullMarked
package dev.qfid.stabilizer;

import org.jspecify.annotations.NullMarked;
