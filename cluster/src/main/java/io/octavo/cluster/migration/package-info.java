/** The durable record of filling a bucket from a template or from another bucket, and the requests that change it. */
@NullMarked
package io.octavo.cluster.migration;

import org.jspecify.annotations.NullMarked;
