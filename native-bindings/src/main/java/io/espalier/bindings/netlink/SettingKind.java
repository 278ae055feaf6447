package io.espalier.bindings.netlink;

import io.espalier.bindings.netlink.Setting.Address;
import io.espalier.bindings.netlink.Setting.Route;
import io.espalier.bindings.netlink.Setting.Rule;
import java.util.Optional;

/** How each kind of {@link Setting} is written to and read from rtnetlink. */
enum SettingKind {
    ADDRESS(20, 8) {
        private static final int IFA_ADDRESS = 1;
        private static final int IFA_LOCAL = 2;
        private static final int IFA_PROTO = 11;
        private static final int IFA_F_NODAD = 2;

        @Override
        Request encode(Setting setting, int owner) {
            Address address = (Address) setting;
            int family = Request.family(address.address());
            return new Request()
                    .u8(family, address.prefixLength(), family == Request.AF_INET6 ? IFA_F_NODAD : 0, 0)
                    .u32(address.linkIndex())
                    .attribute(IFA_LOCAL, address.address())
                    .attribute(IFA_ADDRESS, address.address())
                    .u8Attribute(IFA_PROTO, owner);
        }

        @Override
        Optional<Setting> decode(Message message, Message.Attributes attributes, int owner) {
            return attributes
                    .address(IFA_ADDRESS)
                    .filter(unused -> attributes.number(IFA_PROTO) == owner)
                    .map(address -> new Address(message.u32(4), address, message.u8(1)));
        }
    },

    ROUTE(24, 12) {
        private static final int RT_SCOPE_HOST = 254;
        private static final int RTNH_F_ONLINK = 4;

        @Override
        Request encode(Setting setting, int owner) {
            Route route = (Route) setting;
            boolean local = route.gateway().isEmpty();
            Request request = new Request()
                    .u8(Request.family(route.network()), route.prefixLength(), 0, 0, route.table(), owner)
                    .u8(local ? RT_SCOPE_HOST : 0, local ? RTN_LOCAL : RTN_UNICAST)
                    .u32(route.onLink() ? RTNH_F_ONLINK : 0)
                    .attribute(RTA_DST, route.network())
                    .u32Attribute(RTA_OIF, route.linkIndex())
                    .u32Attribute(RTA_PRIORITY, route.metric());
            route.gateway().ifPresent(gateway -> request.attribute(RTA_GATEWAY, gateway));
            return request;
        }

        @Override
        Optional<Setting> decode(Message message, Message.Attributes attributes, int owner) {
            byte[] everything = new byte[message.u8(0) == Request.AF_INET ? 4 : 16];
            return Message.Attributes.toAddress(attributes.bytes(RTA_DST).orElse(everything))
                    .filter(unused -> message.u8(5) == owner)
                    .map(network -> new Route(
                            message.u8(4),
                            network,
                            message.u8(1),
                            attributes.address(RTA_GATEWAY),
                            attributes.number(RTA_OIF),
                            (message.u32(8) & RTNH_F_ONLINK) != 0,
                            attributes.number(RTA_PRIORITY)));
        }
    },

    RULE(32, 12) {
        private static final int FR_ACT_TO_TBL = 1;
        private static final int FRA_IIFNAME = 3;
        private static final int FRA_PRIORITY = 6;
        private static final int FRA_PROTOCOL = 21;
        private static final int FRA_IP_PROTO = 22;

        @Override
        Request encode(Setting setting, int owner) {
            Rule rule = (Rule) setting;
            return new Request()
                    .u8(rule.ipv6() ? Request.AF_INET6 : Request.AF_INET, 0, 0, 0, rule.table(), 0, 0, FR_ACT_TO_TBL)
                    .u32(0)
                    .attribute(FRA_IIFNAME, rule.linkName())
                    .u32Attribute(FRA_PRIORITY, rule.priority())
                    .u8Attribute(FRA_IP_PROTO, rule.ipProtocol())
                    .u8Attribute(FRA_PROTOCOL, owner);
        }

        @Override
        Optional<Setting> decode(Message message, Message.Attributes attributes, int owner) {
            if (attributes.number(FRA_PROTOCOL) != owner) {
                return Optional.empty();
            }
            return Optional.of(new Rule(
                    message.u8(0) == Request.AF_INET6,
                    attributes.number(FRA_PRIORITY),
                    attributes.text(FRA_IIFNAME),
                    attributes.number(FRA_IP_PROTO),
                    message.u8(4)));
        }
    };

    static final int RTN_UNICAST = 1;
    static final int RTN_LOCAL = 2;
    static final int RTA_DST = 1;
    static final int RTA_OIF = 4;
    static final int RTA_GATEWAY = 5;
    static final int RTA_PRIORITY = 6;

    /** The message types come in threes. */
    final int newType;

    final int deleteType;
    final int getType;
    final int fixedBytes;

    SettingKind(int newType, int fixedBytes) {
        this.newType = newType;
        this.deleteType = newType + 1;
        this.getType = newType + 2;
        this.fixedBytes = fixedBytes;
    }

    static SettingKind of(Setting setting) {
        return setting instanceof Address ? ADDRESS : setting instanceof Route ? ROUTE : RULE;
    }

    abstract Request encode(Setting setting, int owner);

    /** The setting in the message, if it is the owner's. */
    abstract Optional<Setting> decode(Message message, Message.Attributes attributes, int owner);
}
