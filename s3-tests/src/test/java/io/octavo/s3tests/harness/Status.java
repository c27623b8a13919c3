package io.octavo.s3tests.harness;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;

/** What a server says at {@code /health/status}. */
public record Status(JsonNode json) {
    public String health() {
        return json.get("health").asText();
    }

    public boolean isFull() {
        return json.get("full").asBoolean();
    }

    public JsonNode disk(Path path) {
        return json.get("disks")
                .valueStream()
                .filter(disk -> disk.get("path").asText().equals(path.toString()))
                .findFirst()
                .orElseThrow();
    }

    public String stateOf(Path disk) {
        return disk(disk).get("state").asText();
    }

    public long disksWithRoomFor(long bytes) {
        return json.get("disks")
                .valueStream()
                .filter(disk -> disk.get("freeBytes").asLong() >= bytes)
                .count();
    }

    /** The size of all segments. */
    public long usedBytes() {
        return json.get("disks")
                .valueStream()
                .mapToLong(disk -> disk.get("usedBytes").asLong())
                .sum();
    }
}
