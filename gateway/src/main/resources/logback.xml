<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <!-- A message stays on one line, whatever text of a user it quotes. -->
      <pattern>%date{yyyy-MM-dd'T'HH:mm:ss.SSSX, UTC} %-5level %logger{0}: %replace(%message){'\p{Cntrl}', '?'}%n</pattern>
    </encoder>
  </appender>
  <root level="WARN">
    <appender-ref ref="stderr"/>
  </root>
  <!-- Ratis warns, with a stack trace, of every message that a dead node misses. The council logs what matters. -->
  <logger name="org.apache.ratis" level="${OCTAVO_RATIS_LOG_LEVEL:-OFF}"/>
  <!-- It warns of a machine without a network card, for which Netty makes up an id. -->
  <logger name="io.netty.util.internal.MacAddressUtil" level="ERROR"/>
  <logger name="io.octavo" level="${OCTAVO_LOG_LEVEL:-INFO}"/>
</configuration>
