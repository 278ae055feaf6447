package io.espalier.igmp;

import io.espalier.address.IpFamily;

/** The generations of the protocol, oldest first, by their IGMP numbers. MLD's are one lower. */
public enum Version {
    /** Hosts never say that they leave. */
    V1(1),
    /** Hosts name no sources. */
    V2(2),
    V3(3);

    private final int number;

    Version(int number) {
        this.number = number;
    }

    /** Such as {@code IGMPv3}. */
    public String nameIn(IpFamily family) {
        return family == IpFamily.IPV4 ? "IGMPv" + number : "MLDv" + (number - 1);
    }
}
