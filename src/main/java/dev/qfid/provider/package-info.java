/** What the cloud providers share: their contract with a run, HTTP, and the handling of secrets. */
@NullMarked
package dev.qfid.provider;

import org.jspecify.annotations.NullMarked;
