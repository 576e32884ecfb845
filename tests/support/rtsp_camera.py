"""Serves one client as an RTSP camera does, with the H.264 that ffmpeg sends it as RTP.

Usage: rtsp_camera.py RTSP_PORT RTP_PORT USER:PASSWORD

ffmpeg can only push to an RTSP server. Most senders are servers, so the tests need this relay.
"""

import base64
import socket
import sys

DESCRIPTION = (
    "v=0\r\no=- 0 0 IN IP4 127.0.0.1\r\ns=camera\r\nt=0 0\r\na=range:npt=now-\r\n"
    "m=video 0 RTP/AVP 96\r\na=rtpmap:96 H264/90000\r\na=fmtp:96 packetization-mode=1\r\n"
    "a=control:video\r\n"
)


def answer(client, requests, credentials):
    """Answers one request, and returns True once the stream should start."""
    method = requests.readline().split()[0]
    fields = dict(line.strip().split(": ", 1) for line in iter(requests.readline, "\r\n"))
    status, more, body = "200 OK", "Session: 1\r\n", ""
    if fields.get("Authorization") != "Basic " + base64.b64encode(credentials.encode()).decode():
        status, more = "401 Unauthorized", 'WWW-Authenticate: Basic realm="camera"\r\n'
    elif method == "DESCRIBE":
        body = DESCRIPTION
    elif method == "SETUP":
        more += "Transport: RTP/AVP/TCP;unicast;interleaved=0-1\r\n"
    head = f"RTSP/1.0 {status}\r\nCSeq: {fields['CSeq']}\r\n{more}Content-Length: {len(body)}\r\n"
    client.sendall(f"{head}\r\n{body}".encode())
    return method == "PLAY"


def main():
    client, _ = socket.create_server(("127.0.0.1", int(sys.argv[1]))).accept()
    requests = client.makefile(newline="\r\n")
    while not answer(client, requests, sys.argv[3]):
        pass
    video = socket.socket(type=socket.SOCK_DGRAM)
    video.bind(("127.0.0.1", int(sys.argv[2])))
    while True:
        packet = video.recv(65535)
        client.sendall(b"$\0" + len(packet).to_bytes(2, "big") + packet)


main()
