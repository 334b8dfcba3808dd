/** Internal. Circuits as files for other programs. */
@NullMarked
package dev.qfid.export;

import org.jspecify.annotations.NullMarked;
