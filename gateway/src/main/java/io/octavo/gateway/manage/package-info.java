/** The admin calls about users, buckets and the keyring: their JSON, and what the server does with each. */
@NullMarked
package io.octavo.gateway.manage;

import org.jspecify.annotations.NullMarked;
