/** Results of compiled circuits that were run on some other service. */
@NullMarked
package dev.qfid.ingest;

import org.jspecify.annotations.NullMarked;
