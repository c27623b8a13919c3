/** Uploads from a browser's form: the multipart/form-data body, and the signed policy that limits what it may hold. */
@NullMarked
package io.octavo.gateway.form;

import org.jspecify.annotations.NullMarked;
