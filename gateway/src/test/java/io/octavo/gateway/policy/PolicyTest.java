package io.octavo.gateway.policy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.octavo.gateway.error.S3Error;
import io.octavo.gateway.error.S3Exception;
import io.octavo.gateway.policy.Policy.Kind;
import io.octavo.gateway.policy.Policy.Verdict;
import io.octavo.storage.bytes.Bytes;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Policies are written here with apostrophes for quotation marks. */
class PolicyTest {
    private static final Asker ASKER = new Asker("id-1", "builder");
    private static final String GET_ALL = "'Effect':'Allow','Principal':'*','Action':'s3:GetObject','Resource':'*'";
    private static final Map<ConditionKey, List<String>> FACTS = Map.of(
            ConditionKey.USER_NAME, List.of("builder"),
            ConditionKey.REFERER, List.of("*"),
            ConditionKey.PREFIX, List.of("home/builder/"),
            ConditionKey.MAX_KEYS, List.of("10"),
            ConditionKey.SOURCE_IP, List.of("192.0.2.7"),
            ConditionKey.SECURE_TRANSPORT, List.of("false"),
            ConditionKey.CURRENT_TIME, List.of("2030-06-01T12:00:00.000Z"),
            ConditionKey.REQUEST_OBJECT_TAG_KEYS, List.of("a", "b"));

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            StringEquals              | aws:username           | ['other','builder']       | true
            StringEquals              | AWS:UserName           | 'Builder'                 | false
            StringEquals              | aws:username           | 'b*'                      | false
            StringEqualsIgnoreCase    | aws:username           | 'Builder'                 | true
            StringNotEquals           | aws:username           | ['other','builder']       | false
            StringLike                | s3:prefix              | 'home/${aws:username}/*'  | true
            StringLike                | s3:prefix              | 'h?me/*r/'                | true
            StringNotLike             | s3:prefix              | 'home/*'                  | false
            StringEquals              | s3:x-amz-acl           | 'private'                 | false
            StringNotEquals           | s3:x-amz-acl           | 'private'                 | true
            StringEqualsIfExists      | s3:x-amz-acl           | 'private'                 | true
            StringEqualsIfExists      | aws:username           | 'other'                   | false
            Null                      | s3:x-amz-acl           | true                      | true
            Null                      | aws:username           | 'true'                    | false
            NumericLessThanEquals     | s3:max-keys            | 10                        | true
            NumericLessThan           | s3:max-keys            | '9.5'                     | false
            NumericNotEquals          | s3:max-keys            | [9,10]                    | false
            DateGreaterThan           | aws:CurrentTime        | '2030-06-01'              | true
            DateLessThan              | aws:CurrentTime        | '2030-06-01T13:00:00+02:00' | false
            Bool                      | aws:SecureTransport    | false                     | true
            IpAddress                 | aws:SourceIp           | ['::/0','192.0.2.0/29']   | true
            IpAddress                 | aws:SourceIp           | ['::/0','192.0.2.0/30']   | false
            NotIpAddress              | aws:SourceIp           | '192.0.2.7'               | false
            ForAllValues:StringEquals | s3:RequestObjectTagKeys | ['a','b','c']            | true
            ForAllValues:StringEquals | s3:RequestObjectTagKeys | 'a'                      | false
            ForAllValues:StringEquals | s3:x-amz-acl           | 'a'                       | true
            ForAnyValue:StringEquals  | s3:RequestObjectTagKeys | 'b'                      | true
            ForAnyValue:StringNotEquals | s3:x-amz-acl         | 'a'                       | false
            StringEquals              | aws:SourceVpc          | 'vpc-1'                   | false
            """)
    void aConditionHoldsAsAwsSays(String operator, String key, String listed, boolean holds) {
        Policy policy = parse(GET_ALL + ",'Condition':{'" + operator + "':{'" + key + "':" + listed + "}}");

        assertThat(judge(policy, Permission.GET_OBJECT, "b/k")).isEqualTo(holds ? Verdict.ALLOW : Verdict.SILENT);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            b/*                          | b/x/y         | true
            b/*                          | b             | false
            b/*                          | bb/x          | false
            b/?                          | b/😀          | true
            b/${aws:username}/*          | b/builder/x   | true
            b/${aws:username}/*          | b/other/x     | false
            b/${aws:userid}*             | b/x           | false
            b/${aws:userid, `none`}      | b/none        | true
            b/${aws:Referer}             | b/x           | false
            b/${aws:Referer}             | b/*           | true
            b/${*}${$}{x}                | b/*${x}       | true
            b/${*}                       | b/x           | false
            """)
    void aResourceMatchesWithItsVariablesAsPlainText(String pattern, String resource, boolean matches) {
        Policy policy = parse(GET_ALL.replace("'Resource':'*'", "'Resource':'arn:aws:s3:::" + pattern + "'"));

        assertThat(judge(policy, Permission.GET_OBJECT, resource) == Verdict.ALLOW)
                .isEqualTo(matches);
    }

    @Test
    void aDenyWinsInEitherOrderAndNotElementsInvert() {
        String deny =
                "'Effect':'Deny','NotPrincipal':{'AWS':'id-2'},'NotAction':'s3:List*','NotResource':'arn:aws:s3:::b/open/*'";
        String allow = GET_ALL.replace("s3:GetObject", "S3:*");
        for (Policy policy : List.of(parse(allow, deny), parse(deny, allow))) {
            assertThat(judge(policy, Permission.GET_OBJECT, "b/closed")).isEqualTo(Verdict.DENY);
            assertThat(judge(policy, Permission.GET_OBJECT, "b/open/k")).isEqualTo(Verdict.ALLOW);
            assertThat(judge(policy, Permission.LIST_BUCKET, "b")).isEqualTo(Verdict.ALLOW);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'AWS':'id-1'}                              | true
            {'AWS':['x','arn:aws:iam::id-1:root']}      | true
            {'AWS':'arn:aws:iam::123456789012:user/builder'} | true
            {'CanonicalUser':'id-1'}                    | true
            {'AWS':'builder'}                           | false
            {'Service':'*'}                             | false
            """)
    void aPrincipalNamesAUserByIdOrByName(String principal, boolean names) {
        Policy policy = parse(GET_ALL.replace("'Principal':'*'", "'Principal':" + principal));

        assertThat(judge(policy, Permission.GET_OBJECT, "b/k") == Verdict.ALLOW).isEqualTo(names);
        assertThat(policy.mayAllow(null, Permission.GET_OBJECT, "b")).isFalse();
        assertThat(policy.isPublic()).isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'IpAddress':{'aws:SourceIp':'10.0.0.0/8'}         | false
            'StringEquals':{'aws:username':'builder'}         | false
            'IpAddress':{'aws:SourceIp':['10.0.0.0/8','0.0.0.0/1']} | true
            'NotIpAddress':{'aws:SourceIp':'10.0.0.0/8'}      | true
            'StringEqualsIfExists':{'aws:username':'builder'} | true
            'StringLike':{'aws:userid':'*'}                   | true
            'StringEquals':{'aws:userid':'anonymous'}         | true
            'StringEquals':{'aws:Referer':'secret'}           | true
            """)
    void aStatementForEveryoneIsPublicUnlessAConditionPinsTheCaller(String condition, boolean isPublic) {
        assertThat(parse(GET_ALL + ",'Condition':{" + condition + "}").isPublic())
                .isEqualTo(isPublic);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'Allow'          | 'allow'                                     | Effect must be
            'Effect'         | 'Efect'                                     | "Efect" is not one of
            'Principal':'*', | ``                                          | one of Principal and NotPrincipal
            'Principal'      | 'NotPrincipal'                              | only with Deny
            'Principal':'*'  | 'Principal':{'AWS':'arn:aws:iam::*:root'}   | the principal
            s3:GetObject     | s3:GetObjcet                                | no action "s3:GetObjcet"
            s3:GetObject     | ec2:*                                       | form s3:NAME
            's3:GetObject'   | []                                          | at least one Action
            'Resource':'*'   | 'Resource':'bucket/*'                       | must be * or start with
            'Resource':'*'   | 'Resource':'arn:aws:s3:::${aws:username'    | a variable
            'Resource':'*'   | 'Resource':'*','Resource':'*'               | Duplicate field
            'Resource':'*'   | 'Resource':'*',                             | line 1, column
            'Resource':'*'   | 'Resource':'*','Condition':{'Bool':{'aws:SecureTransprot':true}} | not a condition key
            'Resource':'*'   | 'Resource':'*','Condition':{'Boolean':{'aws:SecureTransport':true}} | not a condition operator
            'Resource':'*'   | 'Resource':'*','Condition':{'IpAddress':{'aws:SourceIp':'localhost'}} | not an IP address
            'Resource':'*'   | 'Resource':'*','Condition':{'DateEquals':{'aws:CurrentTime':'01/02/2030'}} | not a time
            """)
    void aMistakeIsRefusedByName(String sound, String mistaken, String cause) {
        assertThatThrownBy(() -> parse(GET_ALL.replace(sound, mistaken)))
                .isInstanceOfSatisfying(
                        S3Exception.class, e -> assertThat(e.error()).isEqualTo(S3Error.MALFORMED_POLICY))
                .hasMessageContaining(cause);
    }

    @Test
    void actionsThatAwsHasAndWeLackAreAcceptedAndCoverNothing() {
        Policy policy = parse(
                GET_ALL.replace("'s3:GetObject'", "['s3:RestoreObject','s3:PutBucketWebsite','s3:ReplicateTags']"));

        assertThat(Permission.values()).noneMatch(permission -> policy.mayAllow(ASKER, permission, "b"));
    }

    @Test
    void aBucketsPolicyMustBeAboutThatBucket() {
        Policy policy =
                parse(GET_ALL.replace("'Resource':'*'", "'Resource':['arn:aws:s3:::photos','arn:aws:s3:::photos/x']"));

        policy.requireWithin("photos");
        for (String other : List.of("photo", "photos2")) {
            assertThatThrownBy(() -> policy.requireWithin(other)).hasMessageContaining("lie in that bucket");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void aWindowsEditorChangesNothing(Charset charset) {
        String clean = "{\n  \"Id\": \"grün 😀\"\n}\n";
        for (String mark : List.of("", "\uFEFF")) {
            assertThat(PolicyText.clean(Bytes.wrap((mark + clean.replace("\n", "\r\n")).getBytes(charset))))
                    .isEqualTo(Bytes.utf8(clean));
        }
    }

    @Test
    void aCodePageOrTooMuchTextIsNamedAsTheCause() {
        assertThatThrownBy(() -> PolicyText.clean(Bytes.wrap("{\"Id\": \"grün\"}".getBytes(ISO_8859_1))))
                .hasMessageContaining("Save it as UTF-8");
        assertThatThrownBy(() -> PolicyText.clean(Bytes.utf8(" ".repeat(20 * 1024 + 1))))
                .hasMessageContaining("at most 20480");
    }

    private static Policy parse(String... statements) {
        String json = "{'Version':'2012-10-17','Statement':[{" + String.join("},{", statements) + "}]}";
        return Policy.parse(Bytes.utf8(json.replace('\'', '"').replace('`', '\'')), Kind.BUCKET);
    }

    private static Verdict judge(Policy policy, Permission permission, String resource) {
        return policy.judge(new Question(
                ASKER, permission, Question.ARN_PREFIX + resource, (key, _) -> FACTS.getOrDefault(key, List.of())));
    }
}
