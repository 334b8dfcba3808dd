/** Internal. Circuits for things known by their meaning: bases, reflections, controlled gates. */
@NullMarked
package dev.qfid.synth;

import org.jspecify.annotations.NullMarked;
