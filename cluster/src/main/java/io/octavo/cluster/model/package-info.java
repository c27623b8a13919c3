/** The values that the catalog stores and returns, each with its stored encoding. They hold no behaviour of S3's. */
@NullMarked
package io.octavo.cluster.model;

import org.jspecify.annotations.NullMarked;
