/** Internal. Circuits as text, with blocks and repeats folded into boxes. */
@NullMarked
package dev.qfid.draw;

import org.jspecify.annotations.NullMarked;
