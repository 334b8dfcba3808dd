/** Internal. Fits circuits to devices: simplify, place, route, rebase, verify. */
@NullMarked
package dev.qfid.compile;

import org.jspecify.annotations.NullMarked;
