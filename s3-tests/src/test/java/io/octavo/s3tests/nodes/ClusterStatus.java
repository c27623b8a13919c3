package io.octavo.s3tests.nodes;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a node says of its cluster at {@code /health/status}. */
public record ClusterStatus(JsonNode json) {
    private static final long SYSTEM_TABLET = 1;

    /** A tablet, with the cluster address of the node that runs it. */
    public record Tablet(long id, String owner, long generation) {
        public boolean holdsObjects() {
            return id != SYSTEM_TABLET;
        }
    }

    public boolean isHealthy() {
        return json.get("health").asText().equals("healthy");
    }

    public List<String> erasure() {
        return json.get("erasure").valueStream().map(JsonNode::asText).toList();
    }

    public int nodeFailuresSurvivable() {
        return json.get("nodeFailuresSurvivable").asInt();
    }

    public boolean survivesZone() {
        return json.get("survivesZone").asBoolean();
    }

    public List<String> addresses() {
        return nodes().map(node -> node.get("address").asText()).toList();
    }

    public String idOf(Node node) {
        return entry(node).orElseThrow().get("id").asText();
    }

    /** "unknown" for a node that is not in the cluster. */
    public String stateOf(Node node) {
        return entry(node).map(entry -> entry.get("state").asText()).orElse("unknown");
    }

    public boolean isLeader(Node node) {
        return entry(node).filter(entry -> entry.get("leader").asBoolean()).isPresent();
    }

    public long voters() {
        return nodes().filter(node -> node.get("voter").asBoolean()).count();
    }

    public List<Tablet> tablets() {
        Map<String, String> addresses = nodes().collect(Collectors.toMap(
                node -> node.get("id").asText(), node -> node.get("address").asText()));
        return json.path("tablets")
                .valueStream()
                .map(tablet -> new Tablet(
                        tablet.get("id").asLong(),
                        addresses.getOrDefault(tablet.get("node").asText(), ""),
                        tablet.get("generation").asLong()))
                .toList();
    }

    public List<Tablet> tabletsOf(Node node) {
        return tablets().stream()
                .filter(tablet -> tablet.owner().equals(node.address()))
                .toList();
    }

    public boolean runsObjects(Node node) {
        return tabletsOf(node).stream().anyMatch(Tablet::holdsObjects);
    }

    /** Whether each of these has since been booted anew, on another node. */
    public boolean hasMoved(List<Tablet> earlier) {
        return earlier.stream()
                .allMatch(old -> tablets().stream()
                        .anyMatch(now -> now.id() == old.id()
                                && now.generation() > old.generation()
                                && !now.owner().equals(old.owner())));
    }

    /** The sum of a field of a node's disks, such as "slots" or "usedBytes". */
    public long sumOverDisks(Node node, String field) {
        return json.get("disks")
                .valueStream()
                .filter(disk -> disk.path("node").asText().equals(idOf(node)))
                .mapToLong(disk -> disk.get(field).asLong())
                .sum();
    }

    private Stream<JsonNode> nodes() {
        return json.path("nodes").valueStream();
    }

    private Optional<JsonNode> entry(Node node) {
        return nodes().filter(entry -> entry.get("address").asText().equals(node.address()))
                .findFirst();
    }
}
