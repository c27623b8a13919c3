/** Who may do what: users, policies, ACLs and temporary credentials, tried through real requests. */
@NullMarked
package io.octavo.s3tests.access;

import org.jspecify.annotations.NullMarked;
