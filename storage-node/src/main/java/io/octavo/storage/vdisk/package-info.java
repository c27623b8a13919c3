/** What a group asks of its members, and what they answer. A local disk or a network can stand behind it. */
@NullMarked
package io.octavo.storage.vdisk;

import org.jspecify.annotations.NullMarked;
