/** Moving in from another server behind a template, and cloning a bucket. */
@NullMarked
package io.octavo.s3tests.migration;

import org.jspecify.annotations.NullMarked;
