package io.espalier.rsvp.codec;

import io.espalier.address.IpAddress;
import io.espalier.address.IpPrefix;
import io.espalier.rsvp.codec.object.AdminStatus;
import io.espalier.rsvp.codec.object.Adspec;
import io.espalier.rsvp.codec.object.Capability;
import io.espalier.rsvp.codec.object.Detour;
import io.espalier.rsvp.codec.object.ErrorSpec;
import io.espalier.rsvp.codec.object.ExplicitRoute;
import io.espalier.rsvp.codec.object.FastReroute;
import io.espalier.rsvp.codec.object.FilterSpec;
import io.espalier.rsvp.codec.object.Flowspec;
import io.espalier.rsvp.codec.object.Hello;
import io.espalier.rsvp.codec.object.Label;
import io.espalier.rsvp.codec.object.LabelRequest;
import io.espalier.rsvp.codec.object.LabelSet;
import io.espalier.rsvp.codec.object.LeafNodeId;
import io.espalier.rsvp.codec.object.LspAttributes;
import io.espalier.rsvp.codec.object.LspRequiredAttributes;
import io.espalier.rsvp.codec.object.LspTunnelInterfaceId;
import io.espalier.rsvp.codec.object.MessageId;
import io.espalier.rsvp.codec.object.MessageIdAck;
import io.espalier.rsvp.codec.object.MessageIdList;
import io.espalier.rsvp.codec.object.MulticastNotify;
import io.espalier.rsvp.codec.object.NotifyRequest;
import io.espalier.rsvp.codec.object.PolicyData;
import io.espalier.rsvp.codec.object.Protection;
import io.espalier.rsvp.codec.object.RecordRoute;
import io.espalier.rsvp.codec.object.RecoveryLabel;
import io.espalier.rsvp.codec.object.RestartCap;
import io.espalier.rsvp.codec.object.ResvConfirm;
import io.espalier.rsvp.codec.object.RsvpError;
import io.espalier.rsvp.codec.object.RsvpHop;
import io.espalier.rsvp.codec.object.RsvpObject;
import io.espalier.rsvp.codec.object.S2lSubLsp;
import io.espalier.rsvp.codec.object.SecondaryExplicitRoute;
import io.espalier.rsvp.codec.object.SecondaryRecordRoute;
import io.espalier.rsvp.codec.object.Sender;
import io.espalier.rsvp.codec.object.SenderTemplate;
import io.espalier.rsvp.codec.object.SenderTspec;
import io.espalier.rsvp.codec.object.Session;
import io.espalier.rsvp.codec.object.SessionAttribute;
import io.espalier.rsvp.codec.object.SessionName;
import io.espalier.rsvp.codec.object.Style;
import io.espalier.rsvp.codec.object.TimeValues;
import io.espalier.rsvp.codec.object.TokenBucket;
import io.espalier.rsvp.codec.object.UnknownObject;
import io.espalier.rsvp.codec.route.AttributeFlags;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.codec.route.UnnumberedInterface;
import io.espalier.rsvp.codec.wire.Octets;
import io.espalier.rsvp.codec.wire.Tlv;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** One object of every form, beside its bytes as laid out by hand from the RFC. */
final class Samples {
    static final IpAddress V4 = IpAddress.parse("10.0.0.1");
    static final IpAddress V6 = IpAddress.parse("2001:db8::1");

    private static final String A4 = " 0a000001 ";
    private static final String A6 = " 20010db8 00000000 00000000 00000001 ";
    private static final UnnumberedInterface LINK = new UnnumberedInterface(V4, 9);
    private static final TokenBucket BUCKET = new TokenBucket(1, 2, Float.POSITIVE_INFINITY, 20, 1500);
    private static final String BUCKET_HEX = " 7f000005 3f800000 40000000 7f800000 00000014 000005dc ";

    record Sample(RsvpObject object, String hex) {}

    private Samples() {}

    static List<Sample> all() {
        return Stream.of(identities(), routes(), traffic(), others())
                .flatMap(List::stream)
                .toList();
    }

    static RsvpMessage messageOfEveryObject() {
        return RsvpMessage.of(
                MessageType.PATH, all().stream().map(Sample::object).toList());
    }

    static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex.replace(" ", ""));
    }

    /** A Path without a checksum that holds these bytes as its objects. */
    static byte[] pathOf(byte[] objects) {
        int length = RsvpPacket.HEADER_LENGTH + objects.length;
        return ByteBuffer.allocate(length)
                .put(bytes("1001 0000 ff00"))
                .putShort((short) length)
                .put(objects)
                .array();
    }

    private static List<Sample> identities() {
        return List.of(
                new Sample(new Session.P2mp(-2, 7, V4), "0010010d fffffffe 00000007" + A4),
                new Sample(new Session.P2mp(1, 7, V6), "001c010e 00000001 00000007" + A6),
                new Sample(new Session.LspTunnel(V4, 65535, V4), "00100107" + A4 + "0000ffff" + A4),
                new Sample(new Session.LspTunnel(V6, 7, V6), "00280108" + A6 + "00000007" + A6),
                new Sample(new Session.Udp(V6, 17, 1, 80), "00180102" + A6 + "11010050"),
                new Sample(
                        new SenderTemplate(new Sender.P2mp(V4, 1, V4, 2)),
                        "00140b0c" + A4 + "00000001" + A4 + "00000002"),
                new Sample(
                        new FilterSpec(new Sender.P2mp(V6, 1, V6, 2)), "002c0a0d" + A6 + "00000001" + A6 + "00000002"),
                new Sample(new SenderTemplate(new Sender.LspTunnel(V6, 1)), "00180b08" + A6 + "00000001"),
                new Sample(new FilterSpec(new Sender.Udp(V4, 80)), "000c0a01" + A4 + "00000050"),
                new Sample(new S2lSubLsp(V4), "00083201" + A4),
                new Sample(new S2lSubLsp(V6), "00143202" + A6),
                new Sample(new RsvpHop(V6, 5), "00180302" + A6 + "00000005"),
                new Sample(
                        new RsvpHop(V4, 5, List.of(LINK.toTlv())),
                        "00180303" + A4 + "00000005 0003000c" + A4 + "00000009"),
                new Sample(new ResvConfirm(V6), "00140f02" + A6),
                new Sample(new NotifyRequest(V4), "0008c301" + A4),
                new Sample(new LspTunnelInterfaceId(LINK), "000cc101" + A4 + "00000009"));
    }

    private static List<Sample> routes() {
        return List.of(
                ero(ExplicitHop.strict(V4), "000c1401 0108" + A4 + "2000"),
                ero(ExplicitHop.loose(V6), "00181401 8214" + A6 + "8000"),
                ero(new ExplicitHop.Label(true, 2, 16), "000c1401 0308 8002 00000010"),
                ero(new ExplicitHop.Unnumbered(LINK, true), "00101401 840c 0000" + A4 + "00000009"),
                ero(new ExplicitHop.AutonomousSystem(64512, true), "00081401 a004 fc00"),
                ero(new ExplicitHop.Unknown(99, true, Octets.ofHex("abcd")), "00081401 e304 abcd"),
                rro(new RecordedHop.Address(IpPrefix.host(V6), 0x21), "00181501 0214" + A6 + "8021"),
                rro(RecordedHop.label(16), "000c1501 0308 0101 00000010"),
                rro(new RecordedHop.Unnumbered(1, LINK), "00101501 040c 0100" + A4 + "00000009"),
                rro(new RecordedHop.Attributes(AttributeFlags.of(5)), "000c1501 0508 0000 04000000"),
                rro(new RecordedHop.Unknown(200, Octets.ofHex("abcd")), "00081501 c804 abcd"),
                new Sample(new SecondaryExplicitRoute(List.of(ExplicitHop.strict(V4))), "000cc802 0108" + A4 + "2000"),
                new Sample(
                        new SecondaryRecordRoute(false, List.of(RecordedHop.address(V4))),
                        "000cc901 0108" + A4 + "2000"));
    }

    private static List<Sample> traffic() {
        return List.of(
                new Sample(new SenderTspec(BUCKET), "00240c02 00000007 01000006" + BUCKET_HEX),
                new Sample(Flowspec.controlledLoad(BUCKET), "00240902 00000007 05000006" + BUCKET_HEX),
                new Sample(
                        new Flowspec(Flowspec.GUARANTEED, BUCKET, Octets.ofHex("820000023f80000000000000")),
                        "00300902 0000000a 02000009" + BUCKET_HEX + "82000002 3f800000 00000000"),
                new Sample(
                        Adspec.initial(9000).across(1500, 2).across(4000, 8),
                        "00300d02 0000000a 01000008 04000001 00000002 06000001 40000000"
                                + " 08000001 00000000 0a000001 000005dc 05000000"),
                new Sample(Style.SHARED_EXPLICIT, "00080801 00000012"),
                new Sample(Style.FIXED_FILTER, "00080801 0000000a"),
                new Sample(new Label(Label.MAX), "00081001 000fffff"),
                new Sample(new Label(16, true), "00081002 00000010"),
                new Sample(new LabelRequest.Mpls(LabelRequest.ETHERTYPE_IPV6), "00081301 000086dd"),
                new Sample(new LabelRequest.Generalized(1, 4, 0x800), "00081304 01040800"),
                new Sample(
                        new LabelSet(LabelSet.INCLUSIVE_RANGE, 2, List.of(16, 32)),
                        "00102401 02000002 00000010 00000020"));
    }

    private static List<Sample> others() {
        var affinities = Optional.of(new SessionAttribute.Affinities(1, 2, 4));
        return List.of(
                new Sample(new TimeValues(0xFFFF_FFFFL), "00080501 ffffffff"),
                new Sample(new ErrorSpec(V6, 4, RsvpError.UNABLE_TO_BRANCH), "00180602" + A6 + "04180017"),
                new Sample(
                        new ErrorSpec(V4, 0, RsvpError.NO_ROUTE, List.of(LINK.toTlv())),
                        "00180603" + A4 + "00180005 0003000c" + A4 + "00000009"),
                new Sample(new SessionAttribute(7, 0, 4, "tv"), "000ccf07 07000402 74760000"),
                new Sample(
                        new SessionAttribute(affinities, 3, 2, 0, SessionName.of("")),
                        "0014cf01 00000001 00000002 00000004 03020000"),
                new Sample(new LspRequiredAttributes(AttributeFlags.of(3)), "000c4301 00010008 10000000"),
                new Sample(new LspAttributes(List.of(new Tlv(9, Octets.ofHex("ab")))), "000cc501 00090005 ab000000"),
                new Sample(
                        new AdminStatus(AdminStatus.REFLECT | AdminStatus.DELETION_IN_PROGRESS), "0008c401 80000001"),
                new Sample(new Protection(true, Protection.UNPROTECTED), "00082501 80000002"),
                new Sample(new LeafNodeId(V6), "00147802" + A6),
                new Sample(
                        new MulticastNotify(
                                MulticastNotify.Kind.JOIN_ERR, new ErrorSpec(V4, 0, RsvpError.NOT_THE_SENDER)),
                        "00107902 000c0601" + A4 + "00f00001"),
                new Sample(new PolicyData(Octets.ofInt(1)), "00080e01 00000001"),
                new Sample(new Hello(true, 1, 2), "000c1602 00000001 00000002"),
                new Sample(new MessageId(true, 0xABCDEF, 2), "000c1701 01abcdef 00000002"),
                new Sample(new MessageIdAck(true, 0xABCDEF, 2), "000c1802 00abcdef 00000002"),
                new Sample(new MessageIdList(1, List.of(2, -1)), "00101901 00000001 00000002 ffffffff"),
                new Sample(
                        new FastReroute(false, 7, 6, 5, 2, 1f, new SessionAttribute.Affinities(1, 2, 3)),
                        "0018cd01 07060502 3f800000 00000002 00000001 00000003"),
                new Sample(
                        new FastReroute(true, 7, 6, 5, 0, 1f, new SessionAttribute.Affinities(1, 2, 0)),
                        "0014cd07 07060500 3f800000 00000002 00000001"),
                new Sample(new Detour(List.of(new Detour.Pair(V4, IpAddress.ipv4(9)))), "000c3f07" + A4 + "00000009"),
                new Sample(new Detour(List.of(new Detour.Pair(V6, V6))), "00243f08" + A6 + A6),
                new Sample(new RestartCap(0xFFFF_FFFFL, 5), "000c8301 ffffffff 00000005"),
                new Sample(new Capability(6), "00088601 00000006"),
                new Sample(new RecoveryLabel(new Label(16)), "00082201 00000010"),
                new Sample(new UnknownObject(204, 1, Octets.ofInt(7)), "0008cc01 00000007"));
    }

    private static Sample ero(ExplicitHop hop, String hex) {
        return new Sample(new ExplicitRoute(List.of(hop)), hex);
    }

    private static Sample rro(RecordedHop hop, String hex) {
        return new Sample(new RecordRoute(List.of(hop)), hex);
    }
}
