/** S3's tags on objects and buckets. They have nothing to do with the tags that keep blobs alive. */
@NullMarked
package io.octavo.gateway.tagging;

import org.jspecify.annotations.NullMarked;
