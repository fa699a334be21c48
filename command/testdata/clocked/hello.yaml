version: 1
title: Two terminals
parts:
  left: {type: terminal, text: Hi}
  right: {type: terminal}
  spare: {type: terminal}
links:
  wire: {ends: [left.socket, right.socket]}
