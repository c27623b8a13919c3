"""usage: boto3_tour.py BUCKET FILE. Uses boto3 as applications do, with its defaults, and fails if anything is off."""
import io
import json
import os
import ssl
import sys
import urllib.request

import boto3
from botocore.exceptions import ClientError

bucket, path = sys.argv[1:]
endpoint = os.environ["AWS_ENDPOINT_URL"]
s3 = boto3.client("s3", endpoint_url=endpoint)
with open(path, "rb") as file:
    content = file.read()


def refusal(call, **arguments):
    try:
        call(Bucket=bucket, **arguments)
    except ClientError as error:
        return error.response["Error"]["Code"]
    raise AssertionError(f"{arguments} was not refused")


# Managed transfers use upload parts, ranges and part copies.
s3.put_bucket_versioning(Bucket=bucket, VersioningConfiguration={"Status": "Enabled"})
customer_key = {"SSECustomerAlgorithm": "AES256", "SSECustomerKey": "k" * 32}
s3.upload_file(path, bucket, "large", ExtraArgs={**customer_key, "Tagging": "kind=test"})
downloaded = io.BytesIO()
s3.download_fileobj(bucket, "large", downloaded, ExtraArgs=customer_key)
assert downloaded.getvalue() == content
assert s3.get_object_tagging(Bucket=bucket, Key="large")["TagSet"] == [{"Key": "kind", "Value": "test"}]
source_key = {"CopySource" + name: value for name, value in customer_key.items()}
s3.copy({"Bucket": bucket, "Key": "large"}, bucket, "copy", ExtraArgs={**source_key, "ServerSideEncryption": "aws:kms"})

# Versions, through the paginator and the resource interface.
written = [s3.put_object(Bucket=bucket, Key="a b+ü", Body=b"%d" % number)["VersionId"] for number in range(3)]
s3.delete_object(Bucket=bucket, Key="a b+ü")
pages = s3.get_paginator("list_object_versions").paginate(Bucket=bucket, Prefix="a b", PaginationConfig={"PageSize": 2})
assert [version["VersionId"] for page in pages for version in page.get("Versions", [])] == written[::-1]
boto3.resource("s3", endpoint_url=endpoint).Bucket(bucket).object_versions.filter(Prefix="a b").delete()
assert refusal(s3.get_object, Key="a b+ü", VersionId=written[0]) == "NoSuchVersion"

# Temporary credentials, and a URL that is presigned with them in boto3's default way.
policy = {"Statement": {"Effect": "Allow", "Action": "s3:*Object", "Resource": f"arn:aws:s3:::{bucket}/inbox/*"}}
session = boto3.client("sts", endpoint_url=endpoint).assume_role(
    RoleArn="arn:aws:iam:::role/uploader", RoleSessionName="tour", Policy=json.dumps(policy))["Credentials"]
narrowed = boto3.client("s3", endpoint_url=endpoint, aws_access_key_id=session["AccessKeyId"],
                        aws_secret_access_key=session["SecretAccessKey"], aws_session_token=session["SessionToken"])
narrowed.put_object(Bucket=bucket, Key="inbox/presigned", Body=b"hello")
assert refusal(narrowed.get_object, Key="copy") == "AccessDenied"
url = narrowed.generate_presigned_url("get_object", {"Bucket": bucket, "Key": "inbox/presigned"})
with urllib.request.urlopen(url, context=ssl.create_default_context(cafile=os.environ.get("AWS_CA_BUNDLE"))) as answer:
    assert answer.read() == b"hello"
