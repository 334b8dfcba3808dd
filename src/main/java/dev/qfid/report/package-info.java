/** Charts, tables, and the self-contained HTML page of a kept run. */
@NullMarked
package dev.qfid.report;

import org.jspecify.annotations.NullMarked;
