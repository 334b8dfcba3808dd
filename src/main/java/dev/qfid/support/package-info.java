/** Internal. What every layer needs: errors, seeded randomness, text files, threads. */
@NullMarked
package dev.qfid.support;

import org.jspecify.annotations.NullMarked;
