"""Verifies Signature Version 4 by having botocore sign what arrived."""

import hashlib
import re
from datetime import UTC, datetime, timedelta
from typing import Any

from botocore.auth import S3SigV4Auth, SigV4Auth
from botocore.awsrequest import AWSRequest

from .wire import Refusal, Request

_AUTHORIZATION = re.compile(
    r"AWS4-HMAC-SHA256 Credential=(?P<key>[^/]+)/(?P<day>\d{8})/(?P<region>[^/]+)/(?P<service>[^/]+)/aws4_request,"
    r" ?SignedHeaders=(?P<headers>[^,]+), ?Signature=(?P<signature>\w+)"
)


def scope(request: Request) -> tuple[str, str]:
    """The service and the region that the request claims to be signed for."""
    match = _AUTHORIZATION.fullmatch(request.headers.get("Authorization", ""))
    return (match["service"], match["region"]) if match else ("", "")


def verify(request: Request, credentials: Any) -> None:
    def demand(condition: object, message: str) -> None:
        if not condition:
            code = "SignatureDoesNotMatch" if scope(request)[0] in ("s3", "sts") else "InvalidSignatureException"
            raise Refusal(403, f"signature: {message}", code)

    match = _AUTHORIZATION.fullmatch(request.headers.get("Authorization", ""))
    if not match:
        raise Refusal(403, "signature: Authorization is missing or malformed", "IncompleteSignatureException")
    demand(match["key"] == credentials.access_key, "unknown access key")
    demand(request.headers.get("X-Amz-Security-Token") == credentials.token, "wrong or missing session token")
    stamp = request.headers.get("X-Amz-Date", "")
    demand(re.fullmatch(match["day"] + r"T\d{6}Z", stamp), "X-Amz-Date is not on the day of the scope")
    demand(abs(datetime.now(UTC) - datetime.fromisoformat(stamp)) < timedelta(minutes=15), "X-Amz-Date is stale")
    names = match["headers"].split(";")
    needed = {"host"} | {name.lower() for name in request.headers if name.lower().startswith("x-amz-")}
    demand(needed <= set(names), f"{sorted(needed - set(names))} must be signed")
    demand(names == sorted(names) and all(name in request.headers for name in names), "SignedHeaders is wrong")
    digest = hashlib.sha256(request.body).hexdigest()
    s3 = match["service"] == "s3"
    stated = request.headers.get("X-Amz-Content-SHA256", "" if s3 else digest)
    demand(stated == digest or (s3 and stated == "UNSIGNED-PAYLOAD"), "x-amz-content-sha256 is wrong or missing")
    headers = {name: request.headers[name] for name in names}
    copy = AWSRequest(request.method, f"http://{headers['host']}{request.target}", headers, request.body)
    copy.context["timestamp"] = stamp
    signer = (S3SigV4Auth if s3 else SigV4Auth)(credentials, match["service"], match["region"])
    expected = signer.signature(signer.string_to_sign(copy, signer.canonical_request(copy)), copy)
    demand(match["signature"] == expected, "botocore computes another one for this request")
