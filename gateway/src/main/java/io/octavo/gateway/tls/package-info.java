/** The certificate that clients are shown: reading it from PEM files, and following those as they are renewed. */
@NullMarked
package io.octavo.gateway.tls;

import org.jspecify.annotations.NullMarked;
