/** S3's XML: a writer that goes straight to UTF-8, and a lenient reader for the small documents that clients send. */
@NullMarked
package io.octavo.gateway.xml;

import org.jspecify.annotations.NullMarked;
