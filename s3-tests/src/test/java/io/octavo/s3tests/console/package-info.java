/** The web console in a real browser, and the sessions of the admin API that it rests on. */
package io.octavo.s3tests.console;
