package io.espalier.benchmarks.comparison;

/** One turn of each contender at one cell, in millions of copies a second. */
record Round(double espalier, double espalierCopying, double cCopying, double cSharing, double openVswitch) {
    /** Against whichever C was the faster. */
    double overC() {
        return espalier / Math.max(cCopying, cSharing);
    }

    double copyingOverC() {
        return espalierCopying / cCopying;
    }

    double overOpenVswitch() {
        return espalier / openVswitch;
    }
}
