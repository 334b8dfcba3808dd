/** Amazon Braket. */
@NullMarked
package dev.qfid.provider.braket;

import org.jspecify.annotations.NullMarked;
