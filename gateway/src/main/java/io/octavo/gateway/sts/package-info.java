/** The corner of AWS's Security Token Service that is served on the S3 address: temporary credentials. */
@NullMarked
package io.octavo.gateway.sts;

import org.jspecify.annotations.NullMarked;
