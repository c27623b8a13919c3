package io.octavo.gateway.request;

/** A decoded query parameter. One that was sent without {@code =} has an empty value. */
public record Parameter(String name, String value) {}
