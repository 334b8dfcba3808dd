/** The options and results of the Java API. */
@NullMarked
package dev.qfid.api;

import org.jspecify.annotations.NullMarked;
