/** S3's operations, called through the AWS SDK and compared with what AWS documents. */
@NullMarked
package io.octavo.s3tests.api;

import org.jspecify.annotations.NullMarked;
