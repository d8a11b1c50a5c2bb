<S><T><Id>1</Id><N>a<b>c</b>d</N></T><T><Id>2</Id><N>a<!--x-->b</N></T><T><Id>3</Id><N> <![CDATA[x
y]]> </N></T><T><Id>4</Id><N><b>c</b></N></T><T><Id>5</Id><N><!--c-->a
bc</N></T></S>
