/** The Java API: start at {@link dev.qfid.Qfid}. Its options and results are in {@link dev.qfid.api}. */
@NullMarked
package dev.qfid;

import org.jspecify.annotations.NullMarked;
