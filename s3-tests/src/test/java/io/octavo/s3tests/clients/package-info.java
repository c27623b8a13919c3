/** The clients that people use, with their default settings, over HTTP and HTTPS. */
@NullMarked
package io.octavo.s3tests.clients;

import org.jspecify.annotations.NullMarked;
