/** Internal. Flags in, text out. */
@NullMarked
package dev.qfid.cli;

import org.jspecify.annotations.NullMarked;
