package io.espalier.benchmarks.resilience;

/** How the trees of the testbed are protected. Every backup runs through the router spare. */
public enum Protection {
    NONE("", "", ""),
    LINK("protection: link", """
            bypasses: [{protects: to-branch, to: branch, path: [spare, branch]}]
            """, """
            bypasses:
              - {protects: to-east, to: east, path: [spare, east]}
              - {protects: to-west, to: west, path: [spare, west]}
            """),
    NODE("protection: node", Protection.ROUND_BRANCH, ""),
    /** A detour for each tree, along the paths of the bypasses. */
    DETOURS("protection: node, backup: one-to-one", Protection.ROUND_BRANCH, "");

    private static final String ROUND_BRANCH = """
            bypasses:
              - {protects: to-branch, to: east, path: [spare, east]}
              - {protects: to-branch, to: west, path: [spare, west]}
            """;

    final String ofTunnel;
    final String atHead;
    final String atBranch;

    Protection(String ofTunnel, String atHead, String atBranch) {
        this.ofTunnel = ofTunnel;
        this.atHead = atHead;
        this.atBranch = atBranch;
    }
}
