package io.espalier.rsvp.codec.object;

import io.espalier.address.IpAddress;
import io.espalier.rsvp.codec.route.ExplicitHop;
import io.espalier.rsvp.codec.route.RecordedHop;
import io.espalier.rsvp.codec.route.UnnumberedInterface;
import io.espalier.rsvp.codec.wire.MalformedMessageException;
import io.espalier.rsvp.codec.wire.Tlv;
import io.espalier.rsvp.codec.wire.WireReader;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The object classes that the codec knows: each one's Class-Num, and how its contents are read. */
enum ObjectClass {
    SESSION(1, Sessions::read),
    RSVP_HOP(3, RsvpHop::read),
    TIME_VALUES(5, only(1, in -> new TimeValues(Integer.toUnsignedLong(in.word())))),
    ERROR_SPEC(6, ErrorSpec::read),
    STYLE(8, only(1, in -> new Style(in.skip(1).u24()))),
    FLOWSPEC(9, Flowspec::read),
    FILTER_SPEC(10, (cType, in) -> Senders.read(cType, in, FilterSpec::new)),
    SENDER_TEMPLATE(11, (cType, in) -> Senders.read(cType, in, SenderTemplate::new)),
    SENDER_TSPEC(12, SenderTspec::read),
    ADSPEC(13, only(IntServ.C_TYPE, Adspec::read)),
    POLICY_DATA(14, only(1, in -> new PolicyData(in.rest()))),
    RESV_CONFIRM(15, address(ResvConfirm::new)),
    LABEL(16, Label::read),
    LABEL_REQUEST(19, ObjectClass::readLabelRequest),
    EXPLICIT_ROUTE(20, only(1, in -> new ExplicitRoute(in.all(ExplicitHop::read)))),
    RECORD_ROUTE(21, only(1, in -> new RecordRoute(in.all(RecordedHop::read)))),
    HELLO(22, Hello::read),
    MESSAGE_ID(23, only(1, MessageId::read)),
    MESSAGE_ID_ACK(24, MessageIdAck::read),
    MESSAGE_ID_LIST(25, only(1, MessageIdList::read)),
    RECOVERY_LABEL(34, RecoveryLabel::read),
    LABEL_SET(36, only(1, LabelSet::read)),
    PROTECTION(37, only(1, Protection::read)),
    S2L_SUB_LSP(50, address(S2lSubLsp::new)),
    DETOUR(63, Detour::read),
    LSP_REQUIRED_ATTRIBUTES(67, only(1, in -> new LspRequiredAttributes(in.all(Tlv::read)))),
    LEAF_NODE_ID(120, address(LeafNodeId::new)),
    MULTICAST_NOTIFY(121, MulticastNotify::read),
    RESTART_CAP(131, only(1, RestartCap::read)),
    CAPABILITY(134, only(1, in -> new Capability(in.word()))),
    LSP_TUNNEL_INTERFACE_ID(193, only(1, in -> new LspTunnelInterfaceId(UnnumberedInterface.read(in)))),
    NOTIFY_REQUEST(195, address(NotifyRequest::new)),
    ADMIN_STATUS(196, only(1, in -> new AdminStatus(in.word()))),
    LSP_ATTRIBUTES(197, only(1, in -> new LspAttributes(in.all(Tlv::read)))),
    SECONDARY_EXPLICIT_ROUTE(200, SecondaryExplicitRoute::read),
    SECONDARY_RECORD_ROUTE(201, SecondaryRecordRoute::read),
    FAST_REROUTE(205, FastReroute::read),
    SESSION_ATTRIBUTE(207, SessionAttribute::read);

    /** Reads an object's contents, or reads nothing and gives null if it does not know their form. */
    @FunctionalInterface
    private interface ContentsReader {
        @Nullable
        RsvpObject read(int cType, WireReader in) throws MalformedMessageException;
    }

    private static final @Nullable ObjectClass[] BY_NUMBER = new ObjectClass[256];

    static {
        for (ObjectClass objectClass : values()) {
            BY_NUMBER[objectClass.number] = objectClass;
        }
    }

    final int number;

    @SuppressWarnings("ImmutableEnumChecker") // The readers hold no state.
    private final ContentsReader reader;

    ObjectClass(int number, ContentsReader reader) {
        this.number = number;
        this.reader = reader;
    }

    static boolean isKnown(int classNum) {
        return BY_NUMBER[classNum] != null;
    }

    static @Nullable RsvpObject read(int classNum, int cType, WireReader in) throws MalformedMessageException {
        ObjectClass objectClass = BY_NUMBER[classNum];
        return objectClass == null ? null : objectClass.reader.read(cType, in);
    }

    private static ContentsReader only(int knownCType, WireReader.Decoder<RsvpObject> decoder) {
        return (cType, in) -> cType == knownCType ? decoder.read(in) : null;
    }

    private static ContentsReader address(Function<IpAddress, RsvpObject> constructor) {
        return (cType, in) -> cType == 1 || cType == 2 ? constructor.apply(in.address(CTypes.family(cType, 1))) : null;
    }

    private static @Nullable RsvpObject readLabelRequest(int cType, WireReader in) throws MalformedMessageException {
        return switch (cType) {
            case 1 -> new LabelRequest.Mpls(in.skip(2).u16());
            case 4 -> new LabelRequest.Generalized(in.u8(), in.u8(), in.u16());
            default -> null;
        };
    }
}
