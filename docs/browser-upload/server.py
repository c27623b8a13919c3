#!/usr/bin/env python3
"""usage: server.py BUCKET [PORT]

Serves index.html and signs its uploads. The bytes go from the browser straight to the bucket, and the secret key stays
here. It reads AWS_ENDPOINT_URL, AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, and replaces the bucket's CORS rules.

Whoever can reach this program can upload. In an application, sign only for a user who is logged in.
"""
import json
import math
import os
import sys
import uuid
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import boto3
from botocore.config import Config

BUCKET = sys.argv[1]
PORT = int(sys.argv[2]) if len(sys.argv) > 2 else 8000
PART_BYTES = 5 * 1024 * 1024
FILE_BYTES_MAX = 5 * 1024**3

s3 = boto3.client("s3", endpoint_url=os.environ["AWS_ENDPOINT_URL"], config=Config(signature_version="s3v4"))


def presign(operation, key, **parameters):
    return s3.generate_presigned_url(operation, {"Bucket": BUCKET, "Key": key, **parameters}, ExpiresIn=3600)


def sign(way, name, size):
    """Says where the page is to send a file. Each signature holds it to one key and to the size that it named."""
    if not 0 <= size <= FILE_BYTES_MAX:
        raise ValueError("the file is too large")
    key = f"uploads/{uuid.uuid4().hex}/{name}"
    if way == "put":
        return {"key": key, "url": presign("put_object", key, ContentLength=size)}
    if way == "post":
        return {"key": key, **s3.generate_presigned_post(BUCKET, key, Conditions=[["content-length-range", size, size]])}
    upload = s3.create_multipart_upload(Bucket=BUCKET, Key=key)["UploadId"]
    parts = [
        presign("upload_part", key, UploadId=upload, PartNumber=index + 1,
                ContentLength=min(PART_BYTES, size - index * PART_BYTES))
        for index in range(max(1, math.ceil(size / PART_BYTES)))]
    return {"key": key, "partBytes": PART_BYTES, "parts": parts,
            "complete": presign("complete_multipart_upload", key, UploadId=upload)}


class Site(BaseHTTPRequestHandler):
    def do_GET(self):
        self.answer("text/html; charset=utf-8", Path(__file__).with_name("index.html").read_bytes())

    def do_POST(self):
        try:
            signed = sign(**json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
        except (TypeError, ValueError) as mistake:
            self.send_error(400, explain=str(mistake))
        else:
            self.answer("application/json", json.dumps(signed).encode())

    def answer(self, content_type, body):
        self.send_response(200)
        self.send_header("Content-Type", content_type)
        self.end_headers()
        self.wfile.write(body)


site = ThreadingHTTPServer(("127.0.0.1", PORT), Site)
origin = f"http://127.0.0.1:{site.server_port}"
# The page needs each part's ETag to complete a multipart upload, and a browser hides that header unless it is exposed.
s3.put_bucket_cors(Bucket=BUCKET, CORSConfiguration={"CORSRules": [
    {"AllowedOrigins": [origin], "AllowedMethods": ["PUT", "POST"], "AllowedHeaders": ["*"], "ExposeHeaders": ["ETag"]}]})
print(f"Open {origin}/", flush=True)
site.serve_forever()
