/** Internal. What a device offers a compiler. */
@NullMarked
package dev.qfid.device;

import org.jspecify.annotations.NullMarked;
