package io.espalier.igmp;

import java.util.HexFormat;
import java.util.List;

/** Frames that Scapy made, from 192.0.2.9 and fe80::9. */
final class Samples {
    private static final String ETHERNET = "01005e0000160200000000090800";
    private static final String IPV6 = "33330000001602000000000986dd60000000";
    private static final String HOST = "0001fe800000000000000000000000000009";
    private static final String ALERT = "3a00050200000100";
    private static final String GROUP = "ff3e0000000000000000000000000001";

    static final String V2_REPORT = ETHERNET + "4600002000010000010279cbc0000209e801010194040000160000fde8010101";
    static final String LEAVE = ETHERNET + "4600002000010000010282cbc0000209e0000002940400001700fffce8010101";
    static final String V3_REPORT = ETHERNET + "46c0004000010000010281d7c0000209e000001694040000"
            + "2200fceb0000000309000000e801010305000002e80101010a0000010a00000204000000e8010102";
    static final String MLD_V1_REPORT = IPV6 + "0020" + HOST + GROUP + ALERT + "83007fa300000000" + GROUP;
    static final String MLD_V2_REPORT = IPV6 + "0034" + HOST + "ff020000000000000000000000000016" + ALERT
            + "8f003ffa0000000106000001" + GROUP + "20010db8000000000000000000000001";
    static final String MLD_QUERY = IPV6 + "0024" + HOST + "ff020000000000000000000000000001" + ALERT
            + "8200f49880010000000000000000000000000000000000000b810000";

    private Samples() {}

    static List<String> all() {
        return List.of(V2_REPORT, LEAVE, V3_REPORT, MLD_V1_REPORT, MLD_V2_REPORT, MLD_QUERY);
    }

    static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex);
    }
}
