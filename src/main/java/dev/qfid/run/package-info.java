/** A run's folder, and the life cycle of its jobs at a provider. */
@NullMarked
package dev.qfid.run;

import org.jspecify.annotations.NullMarked;
