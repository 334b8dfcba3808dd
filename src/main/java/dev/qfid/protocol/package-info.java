/** Internal. The protocol: Bob's shadow, Alice's estimator, the closed form and the statistics. */
@NullMarked
package dev.qfid.protocol;

import org.jspecify.annotations.NullMarked;
