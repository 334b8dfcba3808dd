/** Internal. Where circuits run. */
@NullMarked
package dev.qfid.backend;

import org.jspecify.annotations.NullMarked;
