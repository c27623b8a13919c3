package io.octavo.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.octavo.cluster.account.AccessKey;
import io.octavo.cluster.account.UserId;
import io.octavo.gateway.admin.StatusReport;
import io.octavo.gateway.command.Address;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BannerTest {
    @ParameterizedTest
    @CsvSource({"127.0.0.1:9001, false", "[::1]:9001, false", ":9001, true", "198.51.100.7:9001, true"})
    void warnsOfAPlainAdminAddressThatOthersCanReach(String admin, boolean warns) {
        RootKey key = new RootKey(new AccessKey("ROOTKEY", "root-secret", UserId.ROOT), false, null);
        Banner banner =
                new Banner("http://127.0.0.1:9000", Address.parse(admin), null, StatusReport.unavailable("new"), key);

        assertThat(banner.text().contains("--admin-tls-address")).isEqualTo(warns);
    }
}
