<S><T><Id>1</Id><N>  </N></T><T><Id>2</Id><N>&#32;</N></T><T><Id>3</Id><N>&#x20;</N></T><T xml:space="preserve"><Id>4</Id><N> </N></T><T><Id>5</Id><N>&#x1;&#x0;
&#xB;</N></T><T><Id>6</Id><N>&#xD;&#xA;</N></T></S>
