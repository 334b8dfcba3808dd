/** IBM Quantum Platform. */
@NullMarked
package dev.qfid.provider.ibm;

import org.jspecify.annotations.NullMarked;
