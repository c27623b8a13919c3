package io.octavo.gateway.auth;

/** The ways to sign a request, with the words that policies have for them. */
public enum Signing {
    V4_HEADER(ClaimV4.ALGORITHM, "REST-HEADER"),
    V4_QUERY(ClaimV4.ALGORITHM, "REST-QUERY-STRING"),
    V4_FORM(ClaimV4.ALGORITHM, "POST"),
    V2_HEADER("AWS", "REST-HEADER"),
    V2_QUERY("AWS", "REST-QUERY-STRING"),
    V2_FORM("AWS", "POST");

    private final String algorithm;
    private final String place;

    Signing(String algorithm, String place) {
        this.algorithm = algorithm;
        this.place = place;
    }

    public String algorithm() {
        return algorithm;
    }

    public String place() {
        return place;
    }
}
