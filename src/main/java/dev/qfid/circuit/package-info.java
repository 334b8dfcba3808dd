/** Internal. The immutable circuit representation: one gate table, operations and blocks. */
@NullMarked
package dev.qfid.circuit;

import org.jspecify.annotations.NullMarked;
