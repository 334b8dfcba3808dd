/** Apache Spark as a cluster. Spark itself comes from spark-submit, and nothing else in qfid loads this package. */
@NullMarked
package dev.qfid.spark;

import org.jspecify.annotations.NullMarked;
