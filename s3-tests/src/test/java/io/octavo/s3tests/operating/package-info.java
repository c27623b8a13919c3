/** What an operator's tools see: metrics, the access log and certificates. */
package io.octavo.s3tests.operating;
