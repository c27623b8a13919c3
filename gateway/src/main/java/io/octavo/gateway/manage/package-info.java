/** The admin calls about users, buckets, the keyring, layout and traffic: their JSON, and what the server does with each. */
@NullMarked
package io.octavo.gateway.manage;

import org.jspecify.annotations.NullMarked;
