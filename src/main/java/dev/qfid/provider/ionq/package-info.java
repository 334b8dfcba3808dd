/** IonQ Quantum Cloud, API version 0.4. */
@NullMarked
package dev.qfid.provider.ionq;

import org.jspecify.annotations.NullMarked;
