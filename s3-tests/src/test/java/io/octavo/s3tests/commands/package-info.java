/** The command line as an operator meets it: the first start, stopping, health and mistakes. */
@NullMarked
package io.octavo.s3tests.commands;

import org.jspecify.annotations.NullMarked;
