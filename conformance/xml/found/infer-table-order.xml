<R><A q="1"><A>y</A></A><D><B>x</B><A><C p="1">x</C></A></D></R>
