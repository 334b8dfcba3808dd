/** The numerical experiments of Vairogs and Yan, and some that they did not do: what to run, and how to draw it. */
@NullMarked
package dev.qfid.paper;

import org.jspecify.annotations.NullMarked;
